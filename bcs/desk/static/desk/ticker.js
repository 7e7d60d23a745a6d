// A worker, because the timers of a hidden tab slow to once a minute and a worker's do not.
setInterval(() => postMessage(null), 1000);
