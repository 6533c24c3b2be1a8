"""Reading a roster from vCards, as phones and mail programs export them."""
