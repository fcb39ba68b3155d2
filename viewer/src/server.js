/** The server understood, and said no. */
export class Refusal extends Error {
  constructor(message, status) {
    super(message);
    this.isOutOfDate = status === 410;
  }
}

export async function post(path, request) {
  const response = await fetch(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) });
  if (!response.ok) throw new Refusal(await response.text(), response.status);
  return response;
}

export const ask = async (path, request) => (await post(path, request)).json();

/** Wraps work so that one call runs at a time. Of the calls that come meanwhile, only the last is made. */
export function latestOnly(work) {
  let isRunning = false;
  let waiting = null;
  return async (...values) => {
    waiting = values;
    if (isRunning) return;
    isRunning = true;
    while (waiting) {
      const taken = waiting;
      waiting = null;
      await work(...taken).catch(reportError);
    }
    isRunning = false;
  };
}
