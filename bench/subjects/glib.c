/* The timed rows of workloads/object.js on libgobject. Prints nanoseconds per operation as JSON. */
#include <glib-object.h>
#include <stdio.h>

enum { COUNT = 1000, PROPERTIES = 5 };

typedef struct { GObject parent; int values[PROPERTIES + 1]; } Model;
typedef struct { GObjectClass parent; } ModelClass;
G_DEFINE_TYPE (Model, model, G_TYPE_OBJECT)

static GParamSpec *specs[PROPERTIES + 1];
static guint ping;
static GObject *models[COUNT], *targets[COUNT];
static int value, calls;

static void store (GObject *object, guint id, const GValue *given, GParamSpec *spec) {
  int *slot = &((Model *) object)->values[id];
  if (*slot == g_value_get_int (given)) return;
  *slot = g_value_get_int (given);
  g_object_notify_by_pspec (object, spec);
}

static void load (GObject *object, guint id, GValue *result, GParamSpec *spec) {
  g_value_set_int (result, ((Model *) object)->values[id]);
}

static void model_init (Model *model) {}

static void model_class_init (ModelClass *class) {
  static const char *names[] = { NULL, "a", "b", "c", "d", "e" };
  G_OBJECT_CLASS (class)->set_property = store;
  G_OBJECT_CLASS (class)->get_property = load;
  for (int id = 1; id <= PROPERTIES; id++)
    specs[id] = g_param_spec_int (names[id], NULL, NULL, 0, 1000000, 0,
                                  G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS);
  g_object_class_install_properties (G_OBJECT_CLASS (class), PROPERTIES + 1, specs);
  ping = g_signal_new ("ping", model_get_type (), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_INT);
}

static void count_call (void) { calls++; }

#define ALL_FIVE "a", value, "b", value, "c", value, "d", value, "e", value, NULL
static void read_one (int i) { int a; g_object_get (models[i], "a", &a, NULL); }
static void write_one (int i) { g_object_set (models[i], "a", value, NULL); }
static void write_five (int i) { g_object_set (models[i], ALL_FIVE); }
static void construct (int i) { g_object_unref (g_object_new (model_get_type (), NULL)); }
static void construct_with (int i) { g_object_unref (g_object_new (model_get_type (), ALL_FIVE)); }
static void emit (int i) { g_signal_emit (models[i], ping, 0, value); }
static void reconnect (int i) {
  g_signal_handler_disconnect (models[i], g_signal_connect (models[i], "notify::a", count_call, NULL));
}

static void measure (const char *row, void (*operation) (int), const char *heard, gboolean bound) {
  static const char *separator = "{";
  for (int i = 0; i < COUNT; i++) {
    models[i] = g_object_new (model_get_type (), NULL);
    targets[i] = g_object_new (model_get_type (), NULL);
    if (heard) g_signal_connect (models[i], heard, count_call, NULL);
    if (bound) g_object_bind_property (models[i], "a", targets[i], "a", G_BINDING_BIDIRECTIONAL);
  }
  value = calls = 0;
  gint64 start = g_get_monotonic_time (), elapsed;
  do {
    value++;
    for (int i = 0; i < COUNT; i++) operation (i);
  } while ((elapsed = g_get_monotonic_time () - start) < 150000);
  g_assert_cmpint (calls, ==, heard ? value * COUNT : 0);
  g_assert_cmpint (((Model *) targets[0])->values[1], ==, bound ? value : 0);
  printf ("%s\"%s\":%f", separator, row, elapsed * 1000.0 / value / COUNT);
  separator = ",";
  for (int i = 0; i < COUNT; i++) {
    g_object_unref (models[i]);
    g_object_unref (targets[i]);
  }
}

int main (void) {
  measure ("read", read_one, NULL, FALSE);
  measure ("write", write_one, NULL, FALSE);
  measure ("notify", write_one, "notify::a", FALSE);
  measure ("binding", write_one, NULL, TRUE);
  measure ("construct", construct, NULL, FALSE);
  measure ("constructWith", construct_with, NULL, FALSE);
  measure ("batch", write_five, "notify::a", FALSE);
  measure ("connect", reconnect, NULL, FALSE);
  measure ("emit", emit, "ping", FALSE);
  puts ("}");
}
