// The extension module _text: the parsers and the writer of large files.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "text/csp.h"
#include "text/json_rows.h"
#include "text/row_writer.h"
#include "text/splitter.h"

namespace nb = nanobind;
using namespace helly::text;

namespace {

using Codes = nb::ndarray<const int32_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

std::string_view view(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

// Bytes that are not UTF-8 come through as lone surrogates, for Python to decode another way.
nb::object to_str(std::string_view text) {
  PyObject* made = PyUnicode_DecodeUTF8(text.data(), text.size(), "surrogateescape");
  if (!made) throw nb::python_error();
  return nb::steal(made);
}

nb::list to_list(const Pool& pool) {
  nb::list texts;
  for (size_t at = 0; at < pool.texts().size(); ++at) texts.append(to_str(pool.texts()[at]));
  return texts;
}

// Hands a column to NumPy without copying it.
template <class T>
nb::object to_array(Column<T>& column) {
  const size_t size = column.size();
  T* items = column.release();
  nb::capsule owner(items, [](void* memory) noexcept { std::free(memory); });
  return nb::ndarray<nb::numpy, T, nb::ndim<1>>(items, {size}, owner).cast();
}

nb::object to_tuple(Grid& grid) {
  return nb::make_tuple(to_list(grid.pool), to_array(grid.cells), to_array(grid.widths),
                        to_array(grid.lines));
}

template <class Parser>
void feed_all(Parser& parser, const nb::iterable& pieces) {
  for (nb::handle item : pieces) {
    const auto piece = nb::cast<nb::bytes>(item);
    const std::string_view bytes = view(piece);
    nb::gil_scoped_release released;
    parser.feed(bytes);
  }
  parser.finish();
}

nb::object scan_csp(const nb::iterable& pieces, const Limits& limits) {
  CspParser parser(limits);
  feed_all(parser, pieces);
  nb::list networks;
  for (const auto& network : parser.networks) {
    networks.append(nb::make_tuple(to_str(network.name), network.size, network.first_fact,
                                   to_str(network.calculus)));
  }
  nb::list remarks;
  for (const auto& remark : parser.remarks) {
    remarks.append(nb::make_tuple(remark.network, remark.is_fault, to_str(remark.text), remark.line,
                                  remark.times));
  }
  return nb::make_tuple(networks, remarks, to_str(parser.calculus), to_list(parser.pool),
                        to_array(parser.sources), to_array(parser.labels), to_array(parser.targets),
                        to_array(parser.lines));
}

nb::object split(const nb::iterable& pieces, char separator, bool fold, const Limits& limits) {
  if (separator == '\n' || separator == '"') throw nb::value_error("not a separator");
  Splitter splitter(separator, fold, limits);
  feed_all(splitter, pieces);
  return to_tuple(splitter.grid);
}

nb::object lift_json_rows(const nb::bytes& json, const Limits& limits) {
  JsonRows parser(limits);
  const std::string_view bytes = view(json);
  {
    nb::gil_scoped_release released;
    parser.parse(bytes);
  }
  return nb::make_tuple(to_str(parser.rest), to_tuple(parser.grid));
}

nb::bytes format_rows(std::string_view before,
                      const std::vector<std::tuple<Codes, const Texts*, std::string>>& columns) {
  std::vector<Field> fields;
  const size_t count = columns.empty() ? 0 : std::get<0>(columns[0]).size();
  for (const auto& [codes, texts, after] : columns) {
    if (codes.size() != count) throw nb::value_error("the columns differ in length");
    fields.push_back({codes.data(), texts, after});
  }
  RowWriter writer;
  const std::string_view out = writer.format(before, fields, count);
  return nb::bytes(out.data(), out.size());
}

// Raises a ParseError as the package's own exception.
void translate(const std::exception_ptr& thrown, void*) {
  try {
    std::rethrow_exception(thrown);
  } catch (const ParseError& error) {
    const nb::object kind =
        nb::module_::import_("helly.errors").attr(error.too_large ? "TooLargeError" : "InputError");
    PyErr_SetObject(kind.ptr(), kind(error.cause, nb::none(), error.line).ptr());
  }
}

}  // namespace

NB_MODULE(_text, module) {
  nb::register_exception_translator(translate);
  nb::class_<Limits>(module, "Limits").def(nb::init<uint64_t, uint64_t, size_t, size_t>());
  nb::class_<Texts>(module, "Texts").def("__init__", [](Texts* self, const nb::iterable& items) {
    Texts texts;
    for (nb::handle item : items) {
      Py_ssize_t size = 0;
      const char* bytes = PyUnicode_AsUTF8AndSize(item.ptr(), &size);
      if (!bytes) throw nb::python_error();
      texts.push({bytes, static_cast<size_t>(size)});
    }
    new (self) Texts(std::move(texts));
  });
  module.def("scan_csp", scan_csp);
  module.def("split", split);
  module.def("lift_json_rows", lift_json_rows);
  module.def("check_json_nesting", [](const nb::bytes& json, const Limits& limits) {
    JsonRows(limits).check_nesting(view(json));
  });
  module.def("format_rows", format_rows, nb::arg("before"), nb::arg("columns").none());
}
