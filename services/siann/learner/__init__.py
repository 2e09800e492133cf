"""The learner service: Faust agents that turn labels into counts, and the worker that publishes them."""
