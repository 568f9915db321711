# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: With no correction the print falls 0.006 in further behind with each repeat, and never comes back.
twin: web-sync
set: { correction: 0 }
duration: 61s
expect:
  parts: 152
  # The fourth strike is 0.024 in out, and the last 152 × 0.006 in, give or take 0.014 of scatter.
  good: { min: 2, max: 4 }
  minError: { min: -0.96, max: -0.87 }
