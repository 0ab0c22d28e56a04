import { DataOutputStream } from '../../../examples/gio/data-output-stream.js'
import { FilterOutputStream } from '../../../examples/gio/filter-output-stream.js'
import { IOError } from '../../../examples/gio/io-error.js'
import { MemoryOutputStream } from '../../../examples/gio/memory-output-stream.js'
import { RANGES } from './generate.js'

class Unseekable extends FilterOutputStream {}

export function put(data, kind: string, value: bigint) {
  data[`put${kind[0].toUpperCase()}${kind.slice(1)}`](kind.endsWith('64') ? value : Number(value))
}

function perform(data, memory, step: string) {
  const [op, argument] = step.replace(/^base-/, '').split(':')
  const target = step.startsWith('base-') ? memory : data
  if (op in RANGES) put(data, op, BigInt(argument))
  else if (op === 'string') data.putString(decodeURIComponent(argument))
  else if (op === 'order') data.byteOrder = Number(argument)
  else if (op === 'close-base') data.setCloseBaseStream(argument === '1')
  else if (['set', 'cur', 'end'].includes(op)) target.seek(Number(argument), op)
  else target[op](Number(argument))
}

/** Runs a program on the port, and answers as driver.c does. */
export function interpret(input: string): string {
  const [kind, ...steps] = input.split(' ')
  const memory = new MemoryOutputStream()
  const baseStream = kind === 'unseekable' ? new Unseekable({ baseStream: memory }) : memory
  const data = new DataOutputStream({ baseStream })
  const log = steps.map((step) => {
    let result = 'ok'
    try {
      perform(data, memory, step)
    } catch (error) {
      if (!(error instanceof IOError)) throw error
      result = error.code
    }
    return [result, data.tell(), memory.dataSize, memory.size, `${+data.isClosed}${+memory.isClosed}`].join()
  })
  return `${log.join(' ')} =${Buffer.from(memory.toBytes()).toString('hex')}`
}
