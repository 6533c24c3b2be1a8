"""`tocsin gateway bell`: a program at a loudspeaker, which knows only the broker."""
