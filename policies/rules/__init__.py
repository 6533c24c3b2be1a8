"""The rules of a call-out: functions of an incident, an event and a moment.

A rule that refuses does so before it changes anything. `review.review` follows every rule, and does what is then owed.
"""
