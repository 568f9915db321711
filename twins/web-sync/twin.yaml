# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 1
name: web-sync
description: A feed roll holds a printed web, which stretches and slips, in register with a rotary die.
unit: in
duration: 120s

parameters:
  speed: { default: 10, min: 0, max: 100, unit: in/s, description: Surface speed of the die }
  correction: { default: 0.8, min: 0, max: 1, description: Share of each measured error that is corrected; 0 is off }
  stretch: { default: 0.001, min: -0.02, max: 0.02, description: Share by which a repeat is longer than printed }
  slip: { default: 0.0005, min: 0, max: 0.02, description: Share of the roll's travel that the web misses }
  scatter: { default: 0.0002, min: 0, max: 0.01, description: Standard deviation of both from repeat to repeat }
  tolerance: { default: 0.02, min: 0.0001, unit: in, description: Largest register error of a good repeat }
  rollSpeed: { default: 16, min: 0.1, max: 200, unit: in/s, description: Top speed of the feed roll's motor }
  sensorDelay: { default: 0, min: 0, max: 0.1, unit: s, description: Response time of the web's mark sensor }
  window:
    { default: 0.1, min: 0.01, max: 2, unit: in, description: A mark further than this from where it is due is doubted }
  maxShift: { default: 0.25, min: 0.001, max: 1, unit: in, description: Largest correction in one repeat }

# Positions are along the line, with the die at 0. It strikes once a turn, which is 4 in.
masters:
  die:
    type: encoder
    port: enc1
    countsPerUnit: 1000
    speed: $speed
    acceleration: 10

axes:
  roll:
    number: 1
    countsPerUnit: 6250
    drive: { type: servo, lagSeconds: 0, maxSpeed: $rollSpeed }

plant:
  - type: printed-web
    name: web
    roll: roll
    repeat: 4
    from: -10
    to: 10
    stretch: { mean: $stretch, deviation: $scatter }
    slip: { mean: $slip, deviation: $scatter }
  # In register, the two sensors fire together, 1 in before each strike.
  - type: mark-sensor
    name: web-sensor
    watches: web
    at: -1
    delaySeconds: $sensorDelay
    input: in1
  - type: mark-sensor
    name: die-sensor
    watches: die
    repeat: 4
    at: -1
    input: in2
  - type: register-judge
    web: web
    master: die
    tolerance: $tolerance

cycle: { length: 4 }

program:
  dialect: "4000"
  file: register.4000
  variables:
    Q1: $correction
    Q2: $window
    Q3: $maxShift
