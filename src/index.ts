/** The library's whole public surface. */

export { AXIS_STATUS } from './motion/axis.js';
export * from './motion/design/index.js';
export type { Outcome } from './motion/events.js';
export { TICK_MILLISECONDS, TICKS_PER_SECOND } from './motion/time.js';
export { type EmbeddedBroker, startEmbeddedBroker } from './publish/embedded-broker.js';
export { type InfluxSinkOptions, openInfluxSink } from './publish/influx-sink.js';
export { type MqttSinkOptions, openMqttSink } from './publish/mqtt-sink.js';
export * from './streams/index.js';
export { InputError, type Notice } from './text/input-error.js';
export { openTraceFeed, type TraceFeed, type TraceOptions } from './traces/trace-feed.js';
export { type Definition, withParameters } from './twin/definition.js';
export { checkExpectations, type Verdict } from './twin/expectations.js';
export type { Feed, FeedEdge, FeedSample, FeedStart, Gate } from './twin/feed.js';
export { bundledTwins } from './twin/load/bundled.js';
export { type LoadOptions, loadTarget, type Target } from './twin/load/load-target.js';
export { describeTwin, sampleTick } from './twin/observe.js';
export { simulate, toTicks } from './twin/pipeline.js';
export { type Kpis, type RunResult, resultOf } from './twin/result.js';
export { newRunInfo, type Recorder, type RunOptions, runSimulation } from './twin/run.js';
export type { Command } from './twin/schema/command.js';
export { Simulation, type SimulationOptions } from './twin/simulation.js';
export { DeliveryError, type RunInfo, type Sink } from './twin/sink.js';
export type { AxisTick, MasterTick, Quality, Tick, TwinDescription, TwinEvent } from './twin/tick.js';
