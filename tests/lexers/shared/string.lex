Text = upto '"',
Quote = '"' -> pop,
