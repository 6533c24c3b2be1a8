"""The smallest SMS provider. It appends each text to a file, and takes replies by a webhook."""

from adapters.adapter import Adapter
from tests.adapters.toy.settings import ToySettings

ADAPTER = Adapter(name="toy", channels=("sms",), section=ToySettings, connection=f"{__name__}.connection:ToyConnection")
