"""Print the state diagram of docs/rules.md: python -m benchmarks.safety.diagram."""

from tests.safety.diagram import diagram

if __name__ == "__main__":
    print(diagram())
