"""The benchmarks of the web application, and the real processes that they and tests start."""
