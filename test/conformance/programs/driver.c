/* Runs the programs described in README.md on libgobject. interpreter.ts is its twin. */
#include <glib-object.h>
#include <stdio.h>
#include <string.h>

enum { OBJECTS = 4, NONE = 4, SLOTS = 6, NOTIFY = 9, KEYS = 5, MEMBERS = 4 };

typedef struct { GObject parent; int index, values[3]; } Subject;
typedef struct { GObjectClass parent; } SubjectClass;
G_DEFINE_TYPE (Subject, subject, G_TYPE_OBJECT)

/* What a callback knows of itself. */
typedef struct { char kind; int slot, routine, value; } Note;

static const char *properties[] = { "x", "y", "z" };
static const char *keys[] = { "k0", "k1", "k2", "k3", "k4" };
static GParamSpec *specs[3];
static guint signals[10];

static struct {
  GString *trace;
  GPtrArray *notes, *unordered;
  char **routines;
  int uses[10], hooking[10], depth, ticks, transforms;
  gboolean raw, summed, disposing, over, tidy, sorts_data;
  GObject *objects[OBJECTS + 1];
  struct { int freezes, routine, watchers; gboolean gone, in_hook, linked; } state[OBJECTS + 1];
  struct { int object, blocks; gulong id; } handlers[SLOTS];
  struct { int signal; gulong id; Note *note; } hooks[SLOTS];
  GBinding *bindings[SLOTS];
  GBindingGroup *followers;
  struct { int from, object, to; } members[MEMBERS];
  int member_count, source;
  gboolean moving, reordered;
  GSignalGroup *listeners;
  int target, mutes, joined;
  gboolean targeted, announced, owners[OBJECTS + 1], orphaned;
} w;

#define SAY(...) (w.over ? (void) 0 : g_string_append_printf (w.trace, " " __VA_ARGS__))

static void run (const char *steps);

static Note *note (char kind, int slot, int routine, int value) {
  Note made = { kind, slot, routine, value }, *copy = g_memdup2 (&made, sizeof made);
  g_ptr_array_add (w.notes, copy);
  return copy;
}

static void perform (int routine) {
  if (w.over || routine + 1 >= (int) g_strv_length (w.routines) || w.uses[routine]++ >= 2) return;
  SAY ("[");
  w.depth++;
  run (w.routines[routine + 1]);
  w.depth--;
  SAY ("]");
}

static GQuark detail (int d) { return d ? g_quark_from_string (properties[d - 1]) : 0; }
static GObject *live (int o) { return w.state[o].gone ? NULL : w.objects[o]; }

static int index_of (gpointer object) { return object ? ((Subject *) object)->index : NONE; }

static const char *signal_name (int s, int d) {
  static char name[32];
  g_snprintf (name, sizeof name, "%s%s%s", g_signal_name (signals[s]), d ? "::" : "", d ? properties[d - 1] : "");
  return name;
}

/* Logs a call and runs its routine. Returns the callback's answer, from 0 to 3. */
static int called (char kind, int slot, int routine, GObject *object, int argument) {
  GSignalInvocationHint *hint = g_signal_get_invocation_hint (object);
  int o = index_of (object), s = 0, d = 0, answer = (w.ticks++ + slot) % 4;
  gboolean was_in_hook = w.state[o].in_hook;
  while (signals[s] != hint->signal_id) s++;
  while (detail (d) != hint->detail) d++;
  /* A stop or a restart leaves the bit of the stage that it ended. */
  char stage = hint->run_type & G_SIGNAL_RUN_CLEANUP ? 'c' : hint->run_type & G_SIGNAL_RUN_FIRST ? 'f' : 'l';
  SAY ("%c%d@%d:%d%d%c%d", kind, slot, o, s, d, stage, argument);
  w.state[o].in_hook = kind == 'k';
  w.hooking[s] += kind == 'k';
  perform (routine);
  w.hooking[s] -= kind == 'k';
  w.state[o].in_hook = was_in_hook;
  return answer;
}

static void marshal (GClosure *closure, GValue *result, guint count, const GValue *args, gpointer hint, gpointer unused) {
  Note *n = closure->data;
  Subject *self = g_value_get_object (args);
  int argument = G_VALUE_HOLDS_INT (args + 1) ? g_value_get_int (args + 1)
                                              : self->values[g_value_get_param (args + 1)->name[0] - 'x'];
  int answer = n ? called (n->kind, n->slot, n->routine, G_OBJECT (self), argument)
                 : called ('c', 0, w.state[self->index].routine, G_OBJECT (self), argument);
  if (result && G_VALUE_HOLDS_INT (result)) g_value_set_int (result, answer);
  if (result && G_VALUE_HOLDS_BOOLEAN (result)) g_value_set_boolean (result, answer == 3);
}

static GClosure *closure_for (Note *n, GObject *owner) {
  GClosure *closure = g_closure_new_simple (sizeof (GClosure), n);
  g_closure_set_marshal (closure, marshal);
  if (owner) g_object_watch_closure (owner, closure);
  return closure;
}

static gboolean hooked (GSignalInvocationHint *hint, guint count, const GValue *args, gpointer data) {
  Note *n = data;
  gboolean stays = called ('k', n->slot, n->routine, g_value_get_object (args), g_value_get_int (args + 1)) != 0;
  if (!stays && w.hooks[n->slot].note == n) w.hooks[n->slot].note = NULL;
  return stays;
}

static gboolean sum (GSignalInvocationHint *hint, GValue *total, const GValue *value, gpointer unused) {
  g_value_set_int (total, g_value_get_int (total) + g_value_get_int (value));
  /* Allowance: first-after-restart. */
  gboolean first = hint->run_type & G_SIGNAL_ACCUMULATOR_FIRST_RUN && (!w.summed || w.raw);
  w.summed = TRUE;
  SAY ("%s%d", first ? "first" : "sum", g_value_get_int (total));
  return g_value_get_int (total) < 5;
}

static gboolean is_bound (GBinding *binding) {
  g_autoptr (GObject) source = binding ? g_binding_dup_source (binding) : NULL;
  return source != NULL;
}

static gboolean transform (GBinding *binding, const GValue *from, GValue *to, gpointer data) {
  Note *n = data;
  int value = g_value_get_int (from);
  /* Mirroring bindings can chase each other for ever. */
  if (w.transforms++ >= 40) return FALSE;
  SAY ("%c%d:%d", n->kind, n->slot, value);
  perform (n->routine);
  /* Allowance: unbound-write. */
  if (!is_bound (binding) && !w.raw) return FALSE;
  g_value_set_int (to, n->value == 1 ? value + 1 : n->value == 2 ? 9 - value : value);
  return n->value != 3 || value % 2 == 0;
}

static void destroyed (gpointer data) {
  Note *n = data;
  if (w.over) return;
  if (w.sorts_data && w.state[n->slot].gone) {
    g_ptr_array_add (w.unordered, g_strdup_printf ("free%d", n->value));
    return;
  }
  SAY ("free%d", n->value);
  perform (n->routine);
}

static void watched (gpointer data, GObject *object) {
  Note *n = data;
  SAY ("gone%d", n->slot);
  /* Allowance: disposal-order. */
  if (!w.state[index_of (object)].linked || w.raw) perform (n->routine);
}

static void group_bound (GSignalGroup *group, GObject *target) {
  w.announced = TRUE;
  SAY ("bound%d", index_of (target));
}

static void group_unbound (GSignalGroup *group) {
  /* Allowance: idle-unbind. */
  if (w.over || (!w.announced && !w.raw)) return;
  w.announced = FALSE;
  /* Allowance: disposal-order. */
  if (w.disposing && !w.raw) g_ptr_array_add (w.unordered, g_strdup ("unbound"));
  else SAY ("unbound");
}

static void set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  int *stored = &((Subject *) object)->values[id - 1];
  if (*stored == g_value_get_int (value)) return;
  *stored = g_value_get_int (value);
  g_object_notify_by_pspec (object, spec);
}

static void get_property (GObject *object, guint id, GValue *value, GParamSpec *spec) {
  g_value_set_int (value, ((Subject *) object)->values[id - 1]);
}

static void notified (GObject *object, GParamSpec *spec) {
  Subject *self = (Subject *) object;
  called ('c', 0, w.state[self->index].routine, object, self->values[spec->name[0] - 'x']);
}

static void subject_init (Subject *self) {}

static void subject_class_init (SubjectClass *class) {
  const struct { const char *name; GSignalFlags flags; GType returns; GSignalAccumulator fold; } table[] = {
    { "early", G_SIGNAL_RUN_FIRST | G_SIGNAL_DETAILED, G_TYPE_NONE },
    { "late", G_SIGNAL_RUN_LAST | G_SIGNAL_DETAILED, G_TYPE_INT },
    { "closing", G_SIGNAL_RUN_CLEANUP, G_TYPE_INT },
    { "again", G_SIGNAL_RUN_LAST | G_SIGNAL_DETAILED | G_SIGNAL_NO_RECURSE, G_TYPE_INT, sum },
    { "handled", G_SIGNAL_RUN_LAST, G_TYPE_BOOLEAN, g_signal_accumulator_true_handled },
    { "winner", G_SIGNAL_RUN_CLEANUP, G_TYPE_INT, g_signal_accumulator_first_wins },
    { "total", G_SIGNAL_RUN_CLEANUP, G_TYPE_INT, sum },
    { "bare", G_SIGNAL_RUN_LAST | G_SIGNAL_NO_RECURSE, G_TYPE_INT },
    { "encore", G_SIGNAL_RUN_CLEANUP | G_SIGNAL_NO_RECURSE, G_TYPE_NONE },
  };
  GType argument = G_TYPE_INT;
  class->parent.set_property = set_property;
  class->parent.get_property = get_property;
  class->parent.notify = notified;
  for (int p = 0; p < 3; p++) {
    specs[p] = g_param_spec_int (properties[p], NULL, NULL, 0, p == 2 ? 5 : 9, 0, G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY);
    g_object_class_install_property (&class->parent, p + 1, specs[p]);
  }
  for (int s = 0; s < NOTIFY; s++)
    signals[s] = g_signal_newv (table[s].name, subject_get_type (), table[s].flags, s == 7 ? NULL : closure_for (NULL, NULL),
                                table[s].fold, NULL, NULL, table[s].returns, 1, &argument);
  signals[NOTIFY] = g_signal_lookup ("notify", G_TYPE_OBJECT);
}

static gboolean connected (int slot) {
  GObject *object = live (w.handlers[slot].object);
  return w.handlers[slot].id && object && g_signal_handler_is_connected (object, w.handlers[slot].id);
}

static gboolean has_handlers (GObject *object, int s, int d) {
  if (g_signal_has_handler_pending (object, signals[s], detail (d), FALSE)) return TRUE;
  /* Allowance: pending-detail. */
  return d && !w.raw && has_handlers (object, s, 0);
}

static int emit_from_values (GObject *object, int s, int argument) {
  GValue args[2] = { G_VALUE_INIT, G_VALUE_INIT }, result = G_VALUE_INIT;
  g_value_init_from_instance (args, object);
  g_value_set_int (g_value_init (args + 1, G_TYPE_INT), argument);
  g_signal_emitv (args, signals[s], 0, g_value_init (&result, G_TYPE_INT));
  g_value_unset (args);
  return g_value_get_int (&result);
}

static void emit (GObject *object, int s, int d) {
  int result = 0;
  if (s == NOTIFY) return g_object_notify_by_pspec (object, specs[d ? d - 1 : 0]);
  gboolean outer_summed = w.summed;
  w.summed = FALSE;
  /* Allowance: unheard-restart. Only a signal with no class handler can go unheard. */
  if (s == 7 && w.depth && !w.raw) result = emit_from_values (object, s, w.ticks % 10);
  else g_signal_emit (object, signals[s], detail (d), w.ticks % 10, &result);
  w.summed = outer_summed;
  if (s != 0 && s != 8) SAY ("=%d", result);
}

static int by_text (gconstpointer a, gconstpointer b) { return strcmp (*(char **) a, *(char **) b); }

static void dispose (int o) {
  GObject *object = w.objects[o];
  int kept = 0;
  /* GLib warns if one end of a binding is disposed during the disposal of the other. */
  if (w.moving || w.disposing) return;
  /* Allowance: early-destroy. */
  for (int k = 0; k < KEYS; k++)
    if (w.depth && !w.raw && g_object_get_data (object, keys[k])) return;
  for (int m = 0; m < w.member_count; m++) {
    if (w.members[m].object == o) continue;
    if (kept != m && w.member_count > 2) w.reordered = TRUE;
    w.members[kept++] = w.members[m];
  }
  w.member_count = kept;
  if (w.source == o) w.source = NONE;
  if (w.target == o) w.target = NONE;
  if (w.owners[o]) w.orphaned = TRUE;
  w.state[o].gone = TRUE;
  /* Allowance: destroy-order. */
  if (!w.depth) w.sorts_data = (!w.tidy || w.state[o].watchers) && !w.raw;
  w.disposing = TRUE;
  g_object_run_dispose (object);
  if (!w.depth) g_clear_object (&w.objects[o]);
  w.disposing = FALSE;
  g_ptr_array_sort (w.unordered, by_text);
  for (guint i = 0; i < w.unordered->len; i++) SAY ("%s", (char *) w.unordered->pdata[i]);
  g_ptr_array_set_size (w.unordered, 0);
}

#define IS(name) (strcmp (word, name) == 0)

static void object_step (const char *word, const int *a, GObject *object) {
  int o = a[0];
  if (IS ("set")) g_object_set (object, properties[a[1]], a[2], NULL);
  else if (IS ("both")) g_object_set (object, "x", a[1], "y", a[2], NULL);
  else if (IS ("notify")) g_object_notify (object, properties[a[1]]);
  else if (IS ("freeze")) w.state[o].freezes++, g_object_freeze_notify (object);
  else if (IS ("thaw")) { if (w.state[o].freezes) w.state[o].freezes--, g_object_thaw_notify (object); }
  else if (IS ("emit")) emit (object, a[1], a[2]);
  else if (IS ("has")) SAY ("has%d", has_handlers (object, a[1], a[2]));
  else if (IS ("class")) w.state[o].routine = a[1];
  else if (IS ("dispose")) dispose (o);
  else if (IS ("stop")) {
    GSignalInvocationHint *hint = g_signal_get_invocation_hint (object);
    if (hint && !w.state[o].in_hook) g_signal_stop_emission (object, hint->signal_id, hint->detail);
  } else if (IS ("watch")) {
    /* Allowance: disposal-order. */
    if (!w.state[o].watchers || w.tidy || w.raw) g_object_weak_ref (object, watched, note ('w', w.state[o].watchers++, a[1], 0));
  } else if (IS ("put")) g_object_set_qdata_full (object, g_quark_from_string (keys[a[1]]), note ('d', o, a[3], a[2]), destroyed);
  else if (IS ("drop")) g_object_set_data (object, keys[a[1]], NULL);
  else if (IS ("get") || IS ("take")) {
    Note *n = IS ("get") ? g_object_get_data (object, keys[a[1]]) : g_object_steal_qdata (object, g_quark_from_string (keys[a[1]]));
    SAY ("data%d", n ? n->value : -1);
  } else g_error ("Unknown step %s", word);
}

static void group_step (const char *word, const int *a) {
  /* GLib's groups hold a lock while they move, and learn of a disposal only part way through it. */
  if (w.moving || w.disposing) return;
  w.moving = TRUE;
  if (IS ("follow")) {
    GBindingTransformFunc f = a[4] ? transform : NULL;
    if (live (a[1]) && w.member_count < MEMBERS && !(a[1] == w.source && a[0] == a[2])) {
      int m = w.member_count++;
      w.state[a[1]].linked = TRUE;
      w.members[m].from = a[0], w.members[m].object = a[1], w.members[m].to = a[2];
      g_binding_group_bind_full (w.followers, properties[a[0]], live (a[1]), properties[a[2]],
                                 a[3] ? G_BINDING_BIDIRECTIONAL : 0, f, a[3] ? f : NULL, note ('f', m, a[5], a[4]), NULL);
    }
  } else if (IS ("source")) {
    /* Allowance: member-order. */
    gboolean fits = a[0] == NONE || (live (a[0]) && (!w.reordered || w.raw));
    for (int m = 0; m < w.member_count; m++)
      if (w.members[m].object == a[0] && w.members[m].from == w.members[m].to) fits = FALSE;
    w.state[a[0]].linked = TRUE;
    if (fits) g_binding_group_set_source (w.followers, live (w.source = a[0]));
  } else if (IS ("join")) {
    /* GLib refuses handlers once the group has had a target. */
    if (!w.targeted && !w.state[a[3]].gone) {
      w.owners[a[3]] = TRUE;
      g_signal_group_connect_closure (w.listeners, signal_name (a[0], a[1]), closure_for (note ('g', w.joined++, a[4], 0), live (a[3])), a[2]);
    }
  } else if (IS ("target")) {
    if (!w.state[a[0]].gone) {
      if (a[0] != NONE) w.targeted = TRUE;
      if (a[0] != w.target) w.orphaned = FALSE;
      g_signal_group_set_target (w.listeners, live (w.target = a[0]));
    }
  } else if (w.orphaned) {
    /* GLib warns when it blocks the handler of a disposed owner, until the next target. */
  } else if (IS ("mute")) w.mutes++, g_signal_group_block (w.listeners);
  else if (w.mutes) w.mutes--, g_signal_group_unblock (w.listeners);
  w.moving = FALSE;
}

static void step (const char *word, const int *a) {
  int slot = a[0];
  if (!(IS ("put") || IS ("get") || IS ("watch") || IS ("dispose"))) w.tidy = FALSE;
  if (IS ("raw")) w.raw = TRUE;
  else if (IS ("on")) {
    if (connected (slot) || !live (a[1]) || w.state[a[5]].gone) return;
    w.handlers[slot].object = a[1];
    w.handlers[slot].blocks = 0;
    w.handlers[slot].id = g_signal_connect_closure (live (a[1]), signal_name (a[2], a[3]), closure_for (note ('h', slot, a[6], 0), live (a[5])), a[4]);
  } else if (IS ("off") || IS ("block") || IS ("unblock")) {
    if (!connected (slot)) return;
    GObject *object = live (w.handlers[slot].object);
    if (IS ("off")) g_signal_handler_disconnect (object, w.handlers[slot].id);
    else if (IS ("block")) w.handlers[slot].blocks++, g_signal_handler_block (object, w.handlers[slot].id);
    else if (w.handlers[slot].blocks) w.handlers[slot].blocks--, g_signal_handler_unblock (object, w.handlers[slot].id);
  } else if (IS ("hook")) {
    if (w.hooks[slot].note || a[1] == NOTIFY) return;
    /* Allowance: late-hook. */
    if (w.hooking[a[1]] && !w.raw) return;
    w.hooks[slot].signal = a[1];
    w.hooks[slot].note = note ('k', slot, a[3], 0);
    w.hooks[slot].id = g_signal_add_emission_hook (signals[a[1]], detail (a[2]), hooked, w.hooks[slot].note, NULL);
  } else if (IS ("unhook")) {
    if (w.hooks[slot].note) g_signal_remove_emission_hook (signals[w.hooks[slot].signal], w.hooks[slot].id);
    w.hooks[slot].note = NULL;
  } else if (IS ("bind")) {
    GBindingTransformFunc f = a[7] ? transform : NULL;
    if (!live (a[1]) || !live (a[3]) || (a[1] == a[3] && a[2] == a[4]) || w.moving) return;
    w.state[a[1]].linked = w.state[a[3]].linked = TRUE;
    /* Disposing an end during the first transfer could free the binding before it is returned. */
    w.moving = TRUE;
    GBinding *binding = g_object_bind_property_full (live (a[1]), properties[a[2]], live (a[3]), properties[a[4]],
      (a[5] ? G_BINDING_BIDIRECTIONAL : 0) | (a[6] ? G_BINDING_SYNC_CREATE : 0), f, a[5] ? f : NULL, note ('t', slot, a[8], a[7]), NULL);
    w.moving = FALSE;
    g_set_object (&w.bindings[slot], binding);
  } else if (IS ("unbind")) {
    if (w.bindings[slot]) g_binding_unbind (w.bindings[slot]);
    g_clear_object (&w.bindings[slot]);
  } else if (IS ("follow") || IS ("source") || IS ("join") || IS ("target") || IS ("mute") || IS ("unmute")) group_step (word, a);
  else if (live (a[0])) object_step (word, a, live (a[0]));
}

static void run (const char *steps) {
  while (*steps) {
    char word[16] = "";
    int a[10] = { 0 }, letters = 0, digits = 0;
    while (g_ascii_isalpha (*steps) && letters < 15) word[letters++] = *steps++;
    while (g_ascii_isdigit (*steps) && digits < 10) a[digits++] = *steps++ - '0';
    if (letters) step (word, a);
    if (*steps) steps++;
  }
}

static void report (void) {
  g_autoptr (GObject) source = g_binding_group_dup_source (w.followers);
  g_autoptr (GObject) target = g_signal_group_dup_target (w.listeners);
  SAY ("|");
  for (int o = 0; o < OBJECTS; o++) {
    Subject *self = (Subject *) live (o);
    if (self) SAY ("%d%d%d", self->values[0], self->values[1], self->values[2]);
    else SAY ("-");
  }
  for (int slot = 0; slot < SLOTS; slot++) if (connected (slot)) SAY ("h%d", slot);
  for (int slot = 0; slot < SLOTS; slot++) if (is_bound (w.bindings[slot])) SAY ("b%d", slot);
  SAY ("s%d t%d", index_of (source), index_of (target));
}

int main (void) {
  char *line = NULL;
  size_t size;
  while (getline (&line, &size, stdin) > 0) {
    memset (&w, 0, sizeof w);
    w.trace = g_string_new ("");
    w.notes = g_ptr_array_new_with_free_func (g_free);
    w.unordered = g_ptr_array_new_with_free_func (g_free);
    w.routines = g_strsplit (g_strchomp (line), "/", -1);
    w.tidy = TRUE;
    w.source = w.target = NONE;
    for (int o = 0; o < OBJECTS; o++) {
      w.objects[o] = g_object_new (subject_get_type (), NULL);
      ((Subject *) w.objects[o])->index = o;
      w.state[o].routine = 9;
    }
    w.followers = g_binding_group_new ();
    w.listeners = g_signal_group_new (subject_get_type ());
    g_signal_connect (w.listeners, "bind", G_CALLBACK (group_bound), NULL);
    g_signal_connect (w.listeners, "unbind", G_CALLBACK (group_unbound), NULL);

    if (w.routines[0]) run (w.routines[0]);
    report ();
    puts (w.trace->str + 1);
    fflush (stdout);

    w.over = TRUE;
    for (int slot = 0; slot < SLOTS; slot++) step ("unhook", &slot), step ("unbind", &slot);
    g_object_unref (w.followers);
    g_object_unref (w.listeners);
    for (int o = 0; o < OBJECTS; o++) g_clear_object (&w.objects[o]);
    g_strfreev (w.routines);
    g_ptr_array_unref (w.notes);
    g_ptr_array_unref (w.unordered);
    g_string_free (w.trace, TRUE);
  }
  return 0;
}
