"""The measurements of docs/performance.md. Run `python3 -m benches --help` in the root of the project."""
