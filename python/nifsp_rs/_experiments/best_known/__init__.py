"""The values that runs are measured against.

`choice` picks one for each instance: from the `users_table`, from another batch, or else from the
table that is `shipped` for the built-in instances.
"""
