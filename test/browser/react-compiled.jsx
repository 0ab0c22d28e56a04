// page.ts puts this file through the React Compiler.
import { useComputed, useList, useModel, useProperty } from 'gobject-ts/react'
import { StrictMode, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { Person, Team } from '../react/models.js'

console.error = (...args) => reportError(new Error(args.join(' ')))

function Member({ person }) {
  const age = useProperty(person, 'age')
  return <li onClick={() => person.set({ age: age + 1 })}>{age}</li>
}

function App() {
  const team = useModel(() => new Team())
  const [factor, setFactor] = useState(1)
  const members = useList(team.members)
  const scaled = useComputed(() => team.ages.map((age) => age * factor), [team, factor])
  const count = useComputed(() => team.members.nItems * factor)
  return (
    <>
      <button onClick={() => team.members.append(new Person({ age: 1 }))}>Add</button>
      <button onClick={() => setFactor(10)}>Scale</button>
      {members.map((person, index) => (
        <Member key={index} person={person} />
      ))}
      <output>{`${count}: ${scaled.join()}`}</output>
    </>
  )
}

globalThis.sources = [String(App), String(Member)]
createRoot(document.body.appendChild(document.createElement('div'))).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
