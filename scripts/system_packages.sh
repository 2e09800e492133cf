#!/usr/bin/env bash
# Installs the programs that the tests run, where they are missing: Kafka's Java, the clients' Go, and a browser.
set -euo pipefail

missing=()
for need in java:default-jdk-headless mvn:maven go:golang-go git:git chromium:chromium; do
  command -v "${need%%:*}" >/dev/null || missing+=("${need#*:}")
done
[ ${#missing[@]} -eq 0 ] && exit 0

if ! command -v apt-get >/dev/null; then
  echo "The tests need these programs. Install them and try again: ${missing[*]}" >&2
  exit 1
fi
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
echo "Installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}" >/dev/null
