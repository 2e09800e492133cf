// Command client reads a text through a siann gateway, then streams its speech into a file of raw PCM.
//
//	client HOST:PORT TEXT OUT.pcm
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"

	siann "siann.example/client/gen/siann/v1"
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: client HOST:PORT TEXT OUT.pcm")
	}
	if err := run(os.Args[1], os.Args[2], os.Args[3]); err != nil {
		log.Fatal(err)
	}
}

func run(address, text, path string) error {
	connection, err := grpc.NewClient(address,
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(64<<20)))
	if err != nil {
		return err
	}
	defer connection.Close()
	gateway := siann.NewGatewayServiceClient(connection)

	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	if token := os.Getenv("SIANN_TOKEN"); token != "" {
		ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+token)
	}

	reply, err := gateway.Analyze(ctx, &siann.AnalyzeRequest{Utterance: &siann.Utterance{Text: text}})
	if err != nil {
		return err
	}
	for _, token := range reply.Utterance.Tokens {
		fmt.Printf("%s\t%s\n", token.Text, token.Reading)
	}
	return speak(ctx, gateway, text, path)
}

func speak(ctx context.Context, gateway siann.GatewayServiceClient, text, path string) error {
	stream, err := gateway.Stream(ctx)
	if err != nil {
		return err
	}
	// To speak text as it arrives, send each piece from another goroutine, and then CloseSend.
	if err := stream.Send(&siann.StreamRequest{Text: text, Last: true}); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()
	for {
		clause, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if _, err := file.Write(clause.Utterance.Audio.Data); err != nil {
			return err
		}
	}
}
