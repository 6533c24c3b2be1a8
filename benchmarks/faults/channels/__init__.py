"""The parts of the campaign that strike one channel, or what lies under all of them. Each incident has a new site."""
