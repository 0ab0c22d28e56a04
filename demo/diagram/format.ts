// The file format. Version 1 had lists of nodes and edges, which named each other by id.
import { transaction } from 'gobject-ts'
import { fromJson, toJson, type VersionOptions } from 'gobject-ts/json'
import { Box, Connector, Diamond, Ellipse, type Diagram } from './model.js'

interface Version1 {
  nodes: { id: string; kind: string; text?: string }[]
  edges: { from: string; to: string; text?: string }[]
}

const TYPES: Record<string, string> = { step: 'Box', terminal: 'Ellipse', decision: 'Diamond' }

const versions: VersionOptions = {
  version: 2,
  migrations: {
    1: ({ nodes, edges = [], ...rest }) => {
      if (!Array.isArray(nodes)) throw new Error('It has no "nodes", so it is no diagram')
      const shapes = (nodes as Version1['nodes']).map(({ id, kind, text = '', ...place }) => ({
        $type: TYPES[kind] ?? kind,
        $id: id,
        label: text,
        ...place,
      }))
      const connectors = (edges as Version1['edges']).map(({ from, to, text = '', ...look }) => ({
        $type: 'Connector',
        from: { $ref: from },
        to: { $ref: to },
        label: text,
        ...look,
      }))
      return { ...rest, items: [...shapes, ...connectors] }
    },
  },
}

const format = { ...versions, references: true, typeTags: [Box, Ellipse, Diamond, Connector] }

export const write = (diagram: Diagram): string => toJson(diagram, format)

/** Replaces the diagram's content, or throws and changes nothing. */
export function read(diagram: Diagram, json: string | ArrayBuffer): void {
  transaction(() => {
    fromJson(diagram, json, { ...format, reset: true, strict: true })
    // A file can spell out a shape at a connector's end, and a graph allows a reference to an outsider.
    const items = new Set(diagram.items)
    if ([...items].some((item) => item instanceof Connector && !(items.has(item.from) && items.has(item.to))))
      throw new Error('A connector leads to a shape that is not in the diagram')
  })
}
