"""What belongs to the site and to no one incident."""
