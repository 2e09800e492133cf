# One image for every service. From the repository's root: docker build -f deploy/Dockerfile -t siann:0.1.0 .
FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY services services
RUN python -m venv --without-pip /opt/siann \
    && pip --python /opt/siann/bin/python install --no-cache-dir --constraint constraints.txt ".[google,s3,thai,tracing]"

FROM python:3.11-slim-bookworm
COPY --from=build /opt/siann /opt/siann
RUN install -d -o 10001 -g 10001 /data /var/lib/siann/snapshots
ENV PATH=/opt/siann/bin:$PATH HOME=/tmp PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1
USER 10001:10001
EXPOSE 50051 8080 9090
ENTRYPOINT ["siann"]
CMD ["--help"]
