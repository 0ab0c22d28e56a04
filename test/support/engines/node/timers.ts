const wait = (delay) => new Promise((resolve) => setTimeout(resolve, delay))

export default { setTimeout: wait, setImmediate: () => wait(0) }
