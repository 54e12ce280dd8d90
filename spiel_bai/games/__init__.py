"""One home for each game: all that this package knows of it beyond OpenSpiel's interface."""
