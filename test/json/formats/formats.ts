// A small file in each of ten formats, a model of the part that a program would care for, and one edit.
import { GObject, ListStore, param } from 'gobject-ts'

const model = (properties, Base = GObject) => class Model extends Base.with({ properties }) {}
const { array, boolean, date, double, int, object, record, string } = param
const list = (Row) => ListStore.param(Row)

const Node = model({ id: string({ identifier: true }), x: int(), y: int(), width: int(), height: int() })
const canvas = {
  name: 'JSON Canvas',
  Model: model({
    nodes: list(Node),
    edges: list(model({ id: string(), fromNode: param.ref(Node), toNode: param.ref(Node) })),
  }),
  options: {
    camelCase: true,
    typeTags: {
      member: 'type',
      classes: { text: model({ text: string() }, Node), link: model({ url: string() }, Node) },
    },
  },
  text: `{
\t"nodes":[
\t\t{"id":"a1","type":"text","text":"Caf\\u00e9\\nplans","x":0,"y":-40,"width":250,"height":60,"color":"4"},
\t\t{"id":"b2","x":300,"y":0,"width":400,"height":400,"type":"link","url":"https:\\/\\/example.org"}
\t],
\t"edges":[
\t\t{"id":"e1","fromNode":"a1","fromSide":"right","toNode":"b2"}
\t]
}`,
  edit: ({ nodes }) => (nodes.first.x = 20),
  change: ['"x":0', '"x":20'],
}

const Element = model({
  id: string({ identifier: true }),
  type: string(),
  x: double(),
  isDeleted: boolean(),
  updated: date({ nullable: true, json: { unit: 'milliseconds' } }),
})
const excalidraw = {
  name: 'Excalidraw',
  Model: model({ type: string(), version: int(), elements: list(Element) }),
  options: { typeTags: { member: 'type', classes: { text: model({ text: string() }, Element) } } },
  text: `{
  "type": "excalidraw",
  "version": 2,
  "elements": [
    {
      "id": "r",
      "type": "rectangle",
      "x": 101.33333333333331,
      "groupIds": [],
      "isDeleted": false,
      "updated": 1700000000000,
      "link": null
    },
    {
      "type": "text",
      "id": "t",
      "x": 1e-7,
      "text": "Hi 👋",
      "updated": 1700000000001
    }
  ],
  "files": {}
}`,
  edit: ({ elements }) => (elements.last.updated = new Date(1_800_000_000_000)),
  change: ['1700000000001', '1800000000000'],
}

const Geometry = model({})
const Feature = model({ geometry: object(Geometry), properties: record(param.pointer()) })
const Collection = model({ features: list(Feature) })
const geoJson = {
  name: 'GeoJSON',
  Model: Collection,
  options: {
    typeTags: {
      member: 'type',
      classes: {
        FeatureCollection: Collection,
        Feature,
        Point: model({ coordinates: array(double()) }, Geometry),
        LineString: model({ coordinates: array(array(double())) }, Geometry),
      },
    },
  },
  text: `{ "type": "FeatureCollection", "features": [
{ "type": "Feature", "properties": { "name": "Pier", "2020": 1.50, "__proto__": "x" }, "geometry": { "type": "Point", "coordinates": [ 12.0, 55.60 ] } },
{ "type": "Feature", "properties": { }, "geometry": { "type": "LineString", "coordinates": [ [ 1.0, 2.0 ], [ 3.0, -0.0 ] ] } },
{ "type": "Feature", "properties": { }, "geometry": null }
] }
`,
  edit: ({ features }) => (features.first.geometry.coordinates = [12, 56.5]),
  change: ['55.60', '56.5'],
}

const Cell = model({ source: array(string()) })
const Code = model({ executionCount: int({ nullable: true }) }, Cell)
const notebook = {
  name: 'Jupyter notebook',
  Model: model({ cells: list(Cell), nbformatMinor: int() }),
  options: {
    snakeCase: true,
    typeTags: { member: 'cell_type', classes: { code: Code, markdown: model({}, Cell) } },
  },
  text: `{
 "cells": [
  {
   "cell_type": "markdown",
   "metadata": {},
   "source": [
    "# Tides\\n",
    "by hour"
   ]
  },
  {
   "cell_type": "code",
   "execution_count": null,
   "outputs": [],
   "source": []
  }
 ],
 "nbformat": 4,
 "nbformat_minor": 5
}
`,
  edit: ({ cells }) => (cells.last.executionCount = 1),
  change: ['null', '1'],
}

const gltf = {
  name: 'glTF',
  Model: model({
    scene: int(),
    nodes: list(model({ name: string(), mesh: int(), rotation: array(param.float()) })),
  }),
  options: {},
  text: `{
    "asset" : { "version" : "2.0" },
    "scene" : 0,
    "nodes" : [
        { "mesh" : 0, "name" : "Cube", "rotation" : [ 0.7071068, 0.0, -0.0, 7.071068E-01 ] },
        { "name" : "Lamp" }
    ]
}
`,
  edit: ({ nodes }) => (nodes.first.name = 'Box'),
  change: ['Cube', 'Box'],
}

const Layer = model({ name: string(), opacity: double({ default: 1 }), visible: boolean({ default: true }) })
const Objects = model({ objects: list(model({ type: string(), x: double() })) }, Layer)
const tiled = {
  name: 'Tiled map',
  Model: model({ type: string(), tilewidth: int(), layers: list(Layer) }),
  options: {
    typeTags: {
      member: 'type',
      classes: { tilelayer: model({ data: array(param.uint()) }, Layer), objectgroup: Objects },
    },
  },
  text: `{ "compressionlevel":-1,
 "layers":[
        {
         "data":[1, 2,
            2147483651, 4],
         "name":"Ground",
         "opacity":1,
         "type":"tilelayer",
         "visible":true
        }, 
        {
         "name":"Things",
         "objects":[
                {
                 "type":"",
                 "x":16.5
                }],
         "type":"objectgroup"
        }],
 "tilewidth":16,
 "type":"map"
}`,
  edit: ({ layers }) => (layers.first.data = [1, 2, 2_147_483_651, 9]),
  change: [' 4]', ' 9]'],
}

const Profile = model({ guid: string({ identifier: true }), name: string(), hidden: boolean() })
const terminal = {
  name: 'Windows Terminal settings',
  Model: model({
    schema: string({ json: { name: '$schema' } }),
    defaultProfile: param.ref(Profile),
    profiles: object(model({ list: list(Profile) })),
  }),
  options: { lenient: true },
  text: `\ufeff// Mine
{
    "$help": "https://example.org/help",
    "$schema": "https://example.org/schema",
    "defaultProfile": "{01}",
    "profiles": 
    {
        "defaults": {},
        "list": 
        [
            { "guid": "{01}", "hidden": false, "name": "Shell", "commandline": "C:\\\\sh.exe" }, // daily
            { "guid": "{02}", "name": "Other" },
        ]
    }
}
`.replaceAll('\n', '\r\n'),
  edit: (settings) => (settings.defaultProfile = settings.profiles.list.last),
  change: ['"defaultProfile": "{01}"', '"defaultProfile": "{02}"'],
}

const editor = {
  name: 'VS Code settings',
  Model: model({
    tabSize: int({ default: 4, json: { name: 'editor.tabSize' } }),
    wrap: param.enum(['off', 'on'], { json: { name: 'editor.wordWrap' } }),
    exclude: record(boolean(), { json: { name: 'files.exclude' } }),
  }),
  options: { lenient: true, onInvalid() {} },
  text: `{
  // Narrow
  "editor.tabSize": 2, /* why */
  "editor.wordWrap": "bounded",

  "[markdown]": { "editor.tabSize": 8 },
  "files.exclude": {
    "**/.git": true, // noise
  },
}
`,
  edit: (settings) => (settings.tabSize = 4),
  change: [': 2,', ': 4,'],
}

const answer = {
  name: 'GitHub API answer',
  Model: model({
    id: param.int64(),
    fullName: string(),
    private: boolean(),
    description: string({ nullable: true }),
    createdAt: date({ nullable: true }),
    openIssues: int(),
    owner: object(model({ login: string(), siteAdmin: boolean() })),
  }),
  options: { snakeCase: true },
  text: '{"id":9007199254740993,"full_name":"ann/maps","private":false,"owner":{"login":"ann","site_admin":false},"description":null,"created_at":"2020-01-02T03:04:05Z","open_issues":3,"topics":[]}',
  edit: (repository) => (repository.owner.siteAdmin = true),
  change: ['"site_admin":false', '"site_admin":true'],
}

const manifest = {
  name: 'package.json',
  Model: model({
    version: string(),
    name: string(),
    private: boolean(),
    license: string(),
    devDependencies: record(string()),
  }),
  options: {},
  text: `{
  "name": "maps",
  "version": "1.0.0",
  "private": false,
  "files": ["dist"],
  "devDependencies": {
    "b": "^2.0.0",
    "a": "~1.1.0"
  }
}
`,
  edit: (file) => (file.version = '1.1.0-rc'),
  change: ['"1.0.0"', '"1.1.0-rc"'],
}

export const formats = [
  canvas,
  excalidraw,
  geoJson,
  notebook,
  gltf,
  tiled,
  terminal,
  editor,
  answer,
  manifest,
]
