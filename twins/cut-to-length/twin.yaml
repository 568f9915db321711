# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 1
name: cut-to-length
description: A flying saw cuts moving stock to length. The carriage matches the stock, the saw crosses, and both return.
unit: in
duration: 120s

parameters:
  speed: { default: 6, min: 0, max: 100, unit: in/s, description: Line speed }
  length: { default: 36, min: 2, max: 10000, unit: in, description: Part length }
  ramp: { default: 1, min: 0.1, max: 2, unit: in, description: Stock that passes while the carriage catches up }
  sawSpeed: { default: 5, min: 0.1, max: 100, unit: in/s, description: Speed of the saw across the stock }
  returnSpeed: { default: 5, min: 0.1, max: 100, unit: in/s, description: Speed of the carriage going home }
  acceleration: { default: 20, min: 0.1, max: 1000, unit: in/s², description: Rate of all timed moves and stops }
  tolerance: { default: 0.02, min: 0.0001, unit: in, description: Largest error of a good part }
  lag: { default: 0, min: 0, max: 1, unit: s, description: How far the carriage's servo trails its command }
  slip: { default: 0, min: 0, max: 0.2, description: Share of the stock's travel that the measuring wheel misses }
  runout: { default: 0, min: 0, max: 0.05, unit: in, description: Error from an eccentric measuring wheel }
  vibration: { default: 0, min: 0, max: 0.1, unit: in, description: Shake of the measuring wheel at 23 Hz }

# Positions are along the line, with the saw's home at 0.
masters:
  stock:
    type: encoder
    port: enc3
    countsPerUnit: 8000
    speed: $speed
    acceleration: 10
    start: -6
    slip: { mean: $slip, deviation: $slip / 2, stretch: 2 }
    eccentricity: { amplitude: $runout, circumference: 0.5 }
    vibration: { amplitude: $vibration, hertz: 23 }

axes:
  carriage:
    number: 1
    countsPerUnit: 8000
    travel: { min: -0.25, max: 24 }
    drive: { type: servo, lagSeconds: $lag }
  saw:
    number: 2
    countsPerUnit: 8000
    travel: { min: -0.25, max: 10 }

plant:
  - type: edge-sensor
    watches: stock
    at: -4
    input: in1
  - type: flying-saw
    stock: stock
    carriage: carriage
    cross: saw
    blade: out6
    nearEdge: 0.25
    farEdge: 4.75
    length: $length
    tolerance: $tolerance

cycle: { length: $length, axis: carriage }

program:
  dialect: 6k
  file: saw.6k
  variables:
    VAR1: $length
    VAR2: $ramp
    VAR3: $sawSpeed
    VAR4: $returnSpeed
    VAR5: $acceleration
