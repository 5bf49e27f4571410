/* vqsort._core, as _core.pyi describes it. It takes plain buffers, and so works with every NumPy.
 */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "selection.h"
#include "strides.h"

/* Fewer keys are sorted sooner than another thread would give the GIL back. */
enum { KEYS_WITHOUT_GIL = 4096 };

static vqsort_options options_for(int descending, int threads) {
    return (vqsort_options){.threads = threads, .descending = descending, .ties_by_value = true};
}

static size_t count_of(const Py_buffer *buffer, size_t size) {
    return size ? (size_t)buffer->len / size : 0;
}

static matrix matrix_of(const Py_buffer *keys, int code, Py_ssize_t length) {
    const size_t n = count_of(keys, vqsort_type_size((vqsort_type)code));
    return (matrix){length > 0 ? n / (size_t)length : 0, (size_t)length};
}

static rank_list ranks_of(const Py_buffer *ranks) {
    return (rank_list){ranks->buf, count_of(ranks, sizeof(size_t))};
}

static PyThreadState *release_gil(size_t keys) {
    return keys < KEYS_WITHOUT_GIL ? NULL : PyEval_SaveThread();
}

static void take_gil(PyThreadState *released) {
    if (released)
        PyEval_RestoreThread(released);
}

static PyObject *result_of(vqsort_status status) {
    if (status == VQSORT_OUT_OF_MEMORY)
        return PyErr_NoMemory();
    if (status != VQSORT_OK)
        return PyErr_Format(PyExc_ValueError, "vqsort: %s", vqsort_status_string(status));
    Py_RETURN_NONE;
}

/* Refuses a negative count here, where every call passes. */
static int to_threads(PyObject *object, void *threads) {
    const Py_ssize_t count = object == Py_None ? 0 : PyNumber_AsSsize_t(object, NULL);
    if (count < 0 && !PyErr_Occurred())
        PyErr_Format(PyExc_ValueError, "threads must be 0 or more, not %S", object);
    *(int *)threads = count < VQSORT_MAX_THREADS ? (int)count : VQSORT_MAX_THREADS;
    return count >= 0;
}

/* ---- Lists of arrays ---- */

typedef struct {
    Py_buffer *views;
    size_t count;
    void *table; /* an entry for each, for the library */
} buffer_list;

static void release_buffers(buffer_list *list) {
    while (list->count > 0)
        PyBuffer_Release(&list->views[--list->count]);
    PyMem_Free(list->views);
    PyMem_Free(list->table);
}

/* The list must be released even if this fails. */
static bool get_buffers(PyObject *tuple, int flags, size_t entry_size, buffer_list *list) {
    const size_t count = (size_t)PyTuple_GET_SIZE(tuple);
    *list =
        (buffer_list){PyMem_Calloc(count, sizeof(Py_buffer)), 0, PyMem_Calloc(count, entry_size)};
    if (!list->views || !list->table)
        return PyErr_NoMemory();
    for (; list->count < count; list->count++) {
        if (PyObject_GetBuffer(PyTuple_GET_ITEM(tuple, list->count), &list->views[list->count],
                               flags))
            return false;
    }
    return true;
}

/* ---- The calls ---- */

static PyObject *sort(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer keys;
    Py_ssize_t length;
    int code, stable, descending, threads;
    if (!PyArg_ParseTuple(arguments, "w*inppO&", &keys, &code, &length, &stable, &descending,
                          to_threads, &threads))
        return NULL;
    const matrix m = matrix_of(&keys, code, length);
    vqsort_options options = options_for(descending, threads);
    options.stable = stable;
    PyThreadState *released = release_gil(m.rows * m.length);
    const vqsort_status status = sort_rows(keys.buf, m, (vqsort_type)code, &options);
    take_gil(released);
    PyBuffer_Release(&keys);
    return result_of(status);
}

static PyObject *partition(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer keys, ranks;
    Py_ssize_t length;
    int code, descending, threads;
    if (!PyArg_ParseTuple(arguments, "w*iny*pO&", &keys, &code, &length, &ranks, &descending,
                          to_threads, &threads))
        return NULL;
    const matrix m = matrix_of(&keys, code, length);
    const vqsort_options options = options_for(descending, threads);
    PyThreadState *released = release_gil(m.rows * m.length);
    const vqsort_status status =
        select_in_rows(keys.buf, m, ranks_of(&ranks), (vqsort_type)code, &options);
    take_gil(released);
    PyBuffer_Release(&keys);
    PyBuffer_Release(&ranks);
    return result_of(status);
}

static PyObject *argpartition(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer keys, ranks, indices;
    Py_ssize_t length;
    int code, descending, threads;
    if (!PyArg_ParseTuple(arguments, "y*iny*w*pO&", &keys, &code, &length, &ranks, &indices,
                          &descending, to_threads, &threads))
        return NULL;
    const matrix m = matrix_of(&keys, code, length);
    const vqsort_options options = options_for(descending, threads);
    vqsort_status status = VQSORT_INVALID_ARGUMENT;
    PyThreadState *released = release_gil(m.rows * m.length);
    if (count_of(&indices, sizeof(size_t)) == m.rows * m.length)
        status = argselect_in_rows(keys.buf, m, ranks_of(&ranks), indices.buf, (vqsort_type)code,
                                   &options);
    take_gil(released);
    PyBuffer_Release(&keys);
    PyBuffer_Release(&ranks);
    PyBuffer_Release(&indices);
    return result_of(status);
}

/* `codes` and `descending` have a byte for each column. */
static vqsort_status order_columns(const buffer_list *keys, const char *codes,
                                   const char *descending, Py_ssize_t length, size_t k,
                                   const Py_buffer *indices, int threads) {
    vqsort_column *columns = keys->table;
    const vqsort_options options = options_for(false, threads);
    const matrix m = matrix_of(keys->views, *codes, length);
    for (size_t i = 0; i < keys->count; i++) {
        if (matrix_of(&keys->views[i], codes[i], length).rows != m.rows)
            return VQSORT_INVALID_ARGUMENT;
        columns[i] =
            (vqsort_column){keys->views[i].buf, (vqsort_type)codes[i], 0, descending[i], false};
    }
    if (k > m.length || count_of(indices, sizeof(size_t)) != m.rows * k)
        return VQSORT_INVALID_ARGUMENT;
    PyThreadState *released = release_gil(m.rows * m.length * keys->count);
    const vqsort_status status = order_rows(columns, keys->count, m, k, indices->buf, &options);
    take_gil(released);
    return status;
}

static PyObject *order(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *tuple, *result = NULL;
    Py_buffer indices;
    const char *codes, *descending;
    Py_ssize_t code_count, descending_count, length, k;
    int threads;
    if (!PyArg_ParseTuple(arguments, "O!y#y#nnw*O&", &PyTuple_Type, &tuple, &codes, &code_count,
                          &descending, &descending_count, &length, &k, &indices, to_threads,
                          &threads))
        return NULL;
    buffer_list keys;
    if (get_buffers(tuple, PyBUF_SIMPLE, sizeof(vqsort_column), &keys))
        result = result_of(
            keys.count > 0 && keys.count == (size_t)code_count && code_count == descending_count
                ? order_columns(&keys, codes, descending, length, (size_t)k, &indices, threads)
                : VQSORT_INVALID_ARGUMENT);
    release_buffers(&keys);
    PyBuffer_Release(&indices);
    return result;
}

static PyObject *permute(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *tuple, *result = NULL;
    Py_buffer indices;
    int threads;
    if (!PyArg_ParseTuple(arguments, "O!y*O&", &PyTuple_Type, &tuple, &indices, to_threads,
                          &threads))
        return NULL;
    buffer_list list;
    if (get_buffers(tuple, PyBUF_WRITABLE, sizeof(vqsort_array), &list)) {
        const size_t n = count_of(&indices, sizeof(size_t));
        vqsort_array *arrays = list.table;
        for (size_t i = 0; i < list.count; i++)
            arrays[i] = (vqsort_array){list.views[i].buf, count_of(&list.views[i], n)};
        PyThreadState *released = release_gil(n * list.count);
        const vqsort_status status = vqsort_permute(arrays, list.count, n, indices.buf, INDEX_TYPE,
                                                    &(vqsort_options){.threads = threads});
        take_gil(released);
        result = status == VQSORT_OUT_OF_MEMORY ? PyErr_NoMemory()
                                                : PyBool_FromLong(status == VQSORT_OK);
    }
    release_buffers(&list);
    PyBuffer_Release(&indices);
    return result;
}

static PyObject *rank(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer keys, ranks;
    int threads;
    if (!PyArg_ParseTuple(arguments, "y*w*O&", &keys, &ranks, to_threads, &threads))
        return NULL;
    const size_t n = count_of(&keys, sizeof(long double));
    vqsort_status status = VQSORT_INVALID_ARGUMENT;
    PyThreadState *released = release_gil(n);
    if (count_of(&ranks, sizeof(int64_t)) == n)
        status = rank_long_doubles(keys.buf, n, ranks.buf, &(vqsort_options){.threads = threads});
    take_gil(released);
    PyBuffer_Release(&keys);
    PyBuffer_Release(&ranks);
    return result_of(status);
}

static view view_of(const Py_buffer *buffer) {
    return (view){.start = (uintptr_t)buffer->buf,
                  .item_size = (size_t)buffer->itemsize,
                  .ndim = buffer->ndim,
                  .shape = buffer->shape,
                  .strides = buffer->strides};
}

static PyObject *prove_strides_nest(PyObject *Py_UNUSED(module), PyObject *array) {
    Py_buffer buffer;
    if (PyObject_GetBuffer(array, &buffer, PyBUF_STRIDES))
        return NULL;
    const view v = view_of(&buffer);
    const bool proved = strides_nest(&v);
    PyBuffer_Release(&buffer);
    return PyBool_FromLong(proved);
}

static PyObject *prove_rows_lie_apart(PyObject *Py_UNUSED(module), PyObject *tuple) {
    if (!PyTuple_Check(tuple))
        return result_of(VQSORT_INVALID_ARGUMENT);
    PyObject *result = NULL;
    buffer_list list;
    if (get_buffers(tuple, PyBUF_STRIDES, sizeof(view), &list)) {
        view *views = list.table;
        for (size_t i = 0; i < list.count; i++)
            views[i] = view_of(&list.views[i]);
        result = PyBool_FromLong(rows_lie_apart(views, list.count));
    }
    release_buffers(&list);
    return result;
}

static PyObject *release_memory(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    vqsort_release_memory();
    Py_RETURN_NONE;
}

static PyObject *isa(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    return PyUnicode_FromString(vqsort_isa());
}

static PyObject *version(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    return PyUnicode_FromString(vqsort_version());
}

PyMODINIT_FUNC PyInit__core(void) { // NOLINT(bugprone-reserved-identifier): Python's name for it
    static PyMethodDef methods[] = {
        {"sort", sort, METH_VARARGS, NULL},
        {"partition", partition, METH_VARARGS, NULL},
        {"argpartition", argpartition, METH_VARARGS, NULL},
        {"order", order, METH_VARARGS, NULL},
        {"permute", permute, METH_VARARGS, NULL},
        {"rank", rank, METH_VARARGS, NULL},
        {"strides_nest", prove_strides_nest, METH_O, NULL},
        {"rows_lie_apart", prove_rows_lie_apart, METH_O, NULL},
        {"release_memory", release_memory, METH_NOARGS,
         "Frees kept memory, and ends idle threads."},
        {"isa", isa, METH_NOARGS, "The name of the instruction set in use."},
        {"version", version, METH_NOARGS, NULL},
        {NULL, NULL, 0, NULL}};
    /* The module has no state, the library is thread-safe, and a call holds its buffers throughout.
     */
    static PyModuleDef_Slot slots[] = {
#ifdef Py_mod_gil
        {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
        {0, NULL}};
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "vqsort._core",
                                 .m_methods = methods, .m_slots = slots};
    return PyModuleDef_Init(&module);
}
