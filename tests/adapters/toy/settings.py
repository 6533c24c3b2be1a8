from pathlib import Path

from pydantic import SecretStr

from adapters.adapter import ProviderSection, Speed


class ToySettings(ProviderSection):
    secret: SecretStr
    file: Path = Path("toy.txt")

    def speed(self, channel):
        return Speed(rate=0, concurrency=3)

    def warnings(self, public_url):
        return ["The toy reaches nobody"]
