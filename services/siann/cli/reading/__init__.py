"""What `siann read` and `siann say` share: their options, their input and their printed readings."""
