"""What all channels' wording shares: phrases, the briefing, a plan's templates, and shortening."""
