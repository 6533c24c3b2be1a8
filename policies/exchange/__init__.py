"""The values that pass between the rules and the channels: notices go out, and outcomes and replies come in."""
