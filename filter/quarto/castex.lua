-- Hands the document to `castex quarto filter`, and gives Quarto the files that its cells need.
-- Each way, there is one line of JSON and then the document. castex sends none if it has changed nothing.

local PROGRAM = os.getenv("CASTEX_BIN") or "castex"

local function stop(message)
  quarto.log.error(message)
  os.exit(1)
end

local function ask(document)
  local math = PANDOC_WRITER_OPTIONS.html_math_method
  local request = quarto.json.encode({
    format = FORMAT,
    mathMethod = math.method or math,
    source = quarto.doc.input_file,
    project = quarto.project.directory or pandoc.path.directory(quarto.doc.input_file),
  })
  local input = request .. "\n" .. pandoc.write(document, "json")
  local has_run, reply = pcall(pandoc.pipe, PROGRAM, { "quarto", "filter" }, input)
  if has_run then
    return reply
  elseif type(reply) == "table" and reply.error_code then
    stop("castex has stopped, for the reason above")
  else
    stop("cannot run `" .. PROGRAM .. "`: put castex on the PATH, or set CASTEX_BIN to its file")
  end
end

function Pandoc(document)
  local line, changed = ask(document):match("^([^\n]*)\n(.*)$")
  local reply = quarto.json.decode(line)
  if reply.dependency then
    quarto.doc.add_html_dependency(reply.dependency)
  end
  for _, picture in ipairs(reply.pictures or {}) do
    pandoc.mediabag.insert(picture.name, nil, quarto.base64.decode(picture.base64))
  end
  return changed ~= "" and pandoc.read(changed, "json") or nil
end
