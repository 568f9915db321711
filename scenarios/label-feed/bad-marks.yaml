# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The sensor misses a gap, and sees two holes outside the window. No bottle is lost.
twin: label-feed
duration: 20s
events:
  - { at: 5s, fault: missing-mark }
  # This comes 15 mm before a true gap, so only the window keeps it out.
  - { at: 10s, fault: false-mark, amount: 45 }
  - { at: 15s, fault: false-mark, amount: 15 }
expect:
  parts: 65
  rejects: 0
  # A feed with no gap adds 0.18 mm to the usual 0.2.
  minError: { min: -0.52, max: -0.26 }
  variables.reg_11: 1
  errors: 0
