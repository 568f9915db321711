# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: With a fifteenth of the gain the roll trails its ramp, and every label lands late.
twin: label-feed
set: { gainP: 1, gainD: 40 }
duration: 10s
expect:
  parts: 32
  good: 0
  # The loop has 69 rad/s in place of 268. It would settle (10,000 + 1,592) / 69² = 2.4 mm behind on the ramp,
  # of which 1,592 mm/s² is friction, and it has about nine tenths of that when the label lands.
  meanError: { min: -2.6, max: -1.9 }
