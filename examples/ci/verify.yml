# Copy this to .github/workflows/. Each failure then shows on its line in a pull request.
name: verify
on: [push, pull_request]

permissions:
  contents: read
  security-events: write

jobs:
  ferritic:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # FERRITIC_WHEEL is a repository variable: the address of a wheel from release/build.sh.
      - run: pipx install "$WHEEL"
        env:
          WHEEL: ${{ vars.FERRITIC_WHEEL }}
      - run: ferritic src --timeout=60 --sarif=ferritic.sarif --junit=ferritic.xml --html=ferritic.html
      - if: always()
        uses: github/codeql-action/upload-sarif@v3
        with:
          sarif_file: ferritic.sarif
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: ferritic
          path: ferritic.*
