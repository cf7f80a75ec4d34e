"""Record a run, save it, open it again and play it back."""

from mtsp.teaching.replay.recorder import Recorder, Recording

__all__ = ["Recorder", "Recording"]
