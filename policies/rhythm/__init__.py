"""The routine of a running incident: the bell, meetings, status calls, the radio plan and the staff lists."""
