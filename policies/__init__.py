"""The plan and the rules of a call-out. No I/O and no clock."""
