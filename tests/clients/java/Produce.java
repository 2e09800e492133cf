import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends each line of standard input to siann.text under one key, so the results come in order. */
public class Produce {
    public static void main(String[] arguments) throws Exception {
        if (arguments.length != 2) {
            System.err.println("usage: Produce HOST:PORT KEY < lines");
            System.exit(2);
        }
        Map<String, Object> settings = Map.of(
                "bootstrap.servers", arguments[0], "enable.idempotence", true, "compression.type", "lz4");
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            for (String line; (line = input.readLine()) != null; ) {
                sent.add(producer.send(new ProducerRecord<>("siann.text", arguments[1], line)));
            }
            for (var each : sent) {
                each.get();
            }
            System.out.println("sent " + sent.size());
        }
    }
}
