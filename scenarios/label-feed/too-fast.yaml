# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: At 700 mm/s the ramp needs 2 N·m and the motor has 1.5, so every label lands late.
twin: label-feed
set: { speed: 700 }
duration: 5s
expect:
  parts: 28
  good: 0
  events.torque-limit: { min: 1 }
  # At full torque 8 mm take 26.8 ms, in which a bottle goes 18.8 mm and not 16. Reaching that torque takes up to 2 ms more.
  meanError: { min: -4.2, max: -2.8 }
