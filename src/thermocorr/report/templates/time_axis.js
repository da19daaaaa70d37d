// A case's seconds as its log tells them. The charts' x is a clock's seconds, or elapsed time in the axis's unit.
const DAY = 86400;
const CLOCK_STEPS = [
  ...[0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 15, 30],
  ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => 60 * minutes),
  ...[1, 2, 7, 14, 28, 91, 364, 3640].map((days) => DAY * days),
];

function timeAxis({ form, origin, divisor, unit, label }) {
  const stamp = (x) => new Date(Math.round(1000 * x)).toISOString();
  const clock = (x, step) => stamp(x).slice(11, step >= 60 ? 16 : step >= 1 ? 19 : 23);
  const day = (x) => (form === "date" ? stamp(x).slice(0, 10) : `day ${Math.floor(x / DAY) + (form === "clock")}`);
  const plain = (x) => String(Number(x.toPrecision(10)));
  const x = (time) => (time + origin) / divisor;
  if (form === "elapsed") {
    const text = (at) => `${Number(at.toPrecision(6))} ${unit}`;
    return { x, text, options: { label, size: 28, space: 70, values: (_, ticks) => ticks.map(plain) } };
  }
  const values = (_, ticks, _axis, _space, step) =>
    ticks.map((tick, index) => {
      if (step >= DAY) return day(tick);
      const isNew = index === 0 ? form !== "clock" || tick >= DAY : day(tick) !== day(ticks[index - 1]);
      return clock(tick, step) + (isNew ? `\n${day(tick)}` : "");
    });
  const text = (at) => `${day(at)} ${clock(at, 1)}`;
  return { x, text, options: { label, size: 44, space: 80, incrs: CLOCK_STEPS, values } };
}
