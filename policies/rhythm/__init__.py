"""What recurs once people are in place: the bell, meetings, status calls, the radio plan and the staff lists."""
