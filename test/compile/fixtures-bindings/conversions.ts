// No type shows this call to the modules whose bindings rely on it.
import { GType, registerTransform } from 'gobject-ts'

registerTransform(GType.STRING, GType.INT, Number)
