# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: With no derivative gain the loop is unstable, and the roll swings between its torque limits.
twin: label-feed
set: { gainD: 0 }
duration: 5s
expect:
  events.oscillation: { min: 1 }
  rejects: { min: 1 }
