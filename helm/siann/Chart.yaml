apiVersion: v2
name: siann
description: Reads Mandarin text aloud in Taiwanese, over gRPC, HTTP and Kafka
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
keywords: [tts, taiwanese, kafka, grpc]
