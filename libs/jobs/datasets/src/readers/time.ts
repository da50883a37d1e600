/** As pandas prints a time. What Faultline writes has a `T` and a zone, and stays as it is. */
const PRINTED_TIME = /^(\d{4}-\d\d-\d\d)(?:T([\d:.]+)| ([\d:.]+)(Z|[+-]\d\d:\d\d)?)?$/;
/** pandas' JSON counts milliseconds. As seconds, this many would be in the year 5138. */
const LEAST_MILLISECONDS = 1e11;

/** One spelling for a data frame's time, whichever format held it. Without a zone it is UTC. */
export function timeText(text: string): string {
  const [, day, isoClock, clock = isoClock ?? '00:00', zone = 'Z'] = PRINTED_TIME.exec(text) ?? [];
  const isCount = /^\d+$/.test(text) && Number(text) >= LEAST_MILLISECONDS;
  const time = new Date(day ? `${day}T${clock}${zone}` : isCount ? Number(text) : NaN);
  return Number.isNaN(time.getTime()) ? text : time.toISOString();
}
