"""The smallest SMS provider. It keeps what it is given, and takes replies by a webhook."""

from adapters.adapter import Adapter
from tests.adapters.toy.settings import ToySettings

ADAPTER = Adapter(
    name="toy", channels=("sms",), section=ToySettings, connection="tests.adapters.toy.connection:ToyConnection"
)
