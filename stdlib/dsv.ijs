NB. Tables with any separator.
