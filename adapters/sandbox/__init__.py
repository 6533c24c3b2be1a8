"""Playing the people and the radio gear behind the sandbox, by hand or by themselves."""

from console.simulation.handset import press, send_text

__all__ = ["press", "send_text"]
