"""The values that pass between the rules and the channels: a notice out; an outcome or a reply in."""
