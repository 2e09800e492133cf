"""Opens a voice by name, once for each state of its file."""

from functools import lru_cache

from siann.errors import ModelError
from siann.synthesizer.concatenation import BankVoice
from siann.synthesizer.speech import Speaker
from siann.voices.bank import Bank
from siann.voices.catalog import Voice, find_model, find_voice


def open_speaker(name: str) -> Speaker:
    voice = find_voice(name)
    try:
        status = (find_model(voice.path) or voice.path).stat()
    except OSError as error:
        raise ModelError(f"Cannot open the voice {voice.path}: {error.strerror}.") from error
    return _open(voice, (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=8)
def _open(voice: Voice, state: tuple[int, int]) -> Speaker:
    if voice.kind == "bank":
        return BankVoice(Bank(voice.path))
    from siann.synthesizer.neural import NeuralVoice  # onnxruntime is an extra, and slow to import

    return NeuralVoice(voice.path)
