# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: One label is not on the backing. Its bottle goes bare, and the feed keeps step without the gap.
twin: label-feed
duration: 10s
events:
  - { at: 3s, fault: missing-label }
expect:
  parts: 32
  rejects: 1
  minError: { min: -0.52, max: -0.26 }
  variables.reg_11: 1
