NB. JSON, in the shapes of convert/json.
