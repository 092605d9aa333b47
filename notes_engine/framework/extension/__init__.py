"""What a study of another package stands on, and is held to: no test of the engine has seen it."""
