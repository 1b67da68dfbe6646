#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder's image.
set -euo pipefail
chmod +x /autograder/source/axprof-host
/autograder/source/axprof-host check /autograder/source/assignment.axspec
