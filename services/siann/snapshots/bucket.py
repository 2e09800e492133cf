"""Objects in S3 or a store that speaks its API. The endpoint and the credentials are boto3's usual AWS_* settings."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from siann.errors import InputError, SetupError

try:
    import boto3
    from botocore.config import Config
    from botocore.exceptions import BotoCoreError, ClientError
except ImportError as error:
    raise SetupError("A snapshot store in S3 needs boto3. Install siann[s3].") from error

_CONFIG = Config(connect_timeout=5, read_timeout=20, retries={"mode": "standard", "total_max_attempts": 2})
_LOST_RACE = ("PreconditionFailed", "ConditionalRequestConflict")


class Bucket:
    def __init__(self, location: str) -> None:
        self._location = location
        self._bucket, _, prefix = location.removeprefix("s3://").partition("/")
        if not self._bucket:
            raise InputError(f"{location} names no bucket. Write s3://BUCKET/PREFIX.")
        self._prefix = f"{prefix.strip('/')}/".lstrip("/")
        with self._explained():
            self._client = boto3.Session().client("s3", config=_CONFIG)

    def read(self, name: str) -> bytes | None:
        return self._get(name)[0]

    def download(self, name: str, file: BinaryIO) -> bool:
        with self._explained():
            try:
                file.writelines(self._client.get_object(**self._address(name))["Body"].iter_chunks(1 << 16))
            except self._client.exceptions.NoSuchKey:
                return False
        return True

    def write(self, name: str, data: bytes) -> None:
        with self._explained():
            self._client.put_object(**self._address(name), Body=data)

    def swap(self, name: str, old: bytes | None, new: bytes) -> bool:
        present, tag = self._get(name)
        if present != old:
            return False
        condition = {"IfNoneMatch": "*"} if old is None else {"IfMatch": tag}
        with self._explained():
            try:
                self._client.put_object(**self._address(name), Body=new, **condition)
            except ClientError as error:
                if error.response["Error"]["Code"] in _LOST_RACE:
                    return False
                raise
        return True

    def names(self, folder: str) -> list[str]:
        prefix = f"{self._prefix}{folder}/"
        with self._explained():
            pages = self._client.get_paginator("list_objects_v2").paginate(Bucket=self._bucket, Prefix=prefix)
            return sorted(
                each["Key"].removeprefix(prefix) for page in pages for each in page.get("Contents", ())
            )

    def delete(self, name: str) -> None:
        with self._explained():
            self._client.delete_object(**self._address(name))

    def _get(self, name: str) -> tuple[bytes | None, str]:
        with self._explained():
            try:
                found = self._client.get_object(**self._address(name))
            except self._client.exceptions.NoSuchKey:
                return None, ""
            return found["Body"].read(), found["ETag"]

    def _address(self, name: str) -> dict[str, Any]:
        return {"Bucket": self._bucket, "Key": self._prefix + name}

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (BotoCoreError, ClientError, ValueError) as error:
            cause = " ".join(str(error).split()).rstrip(".")
            raise SetupError(f"Cannot use the snapshot store {self._location}: {cause}.") from error
