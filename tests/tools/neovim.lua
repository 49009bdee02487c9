-- Drives `ferritic lsp` from headless Neovim, with the set-up of docs/editors.md in setup.lua.

local PATIENCE = 180000

-- Neovim 0.7, which Debian 12 has, lacks this.
if not vim.lsp.start then
  vim.lsp.start = function(config)
    vim.lsp.buf_attach_client(0, vim.lsp.start_client(config))
  end
end

local outcomes = {}
vim.lsp.handlers["$/progress"] = function(_, progress)
  if progress.value.kind == "end" and progress.value.message ~= "cancelled" then
    table.insert(outcomes, progress.value.message)
  end
end

local function await(verdict)
  local arrived = vim.wait(PATIENCE, function()
    return outcomes[#outcomes] == verdict
  end)
  assert(arrived, "no run ended as " .. verdict .. ": " .. vim.inspect(vim.diagnostic.get(0)))
  outcomes = {}
end

local function has(text, part)
  assert(text:find(part, 1, true), "no " .. part .. " in\n" .. text)
end

local function ask(method, line, character)
  local position = { line = line, character = character }
  local answers = vim.lsp.buf_request_sync(0, method, {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = position,
    range = { start = position, ["end"] = position },
    context = { diagnostics = {} },
  }, PATIENCE)
  return assert(select(2, next(answers)).result, method)
end

local function session()
  dofile("setup.lua")
  vim.cmd("edit " .. vim.fn.fnameescape("a b/Größe.scala"))
  local lines = {
    "import stainless.collection._",
    "object Sums {",
    "  def total(xs: List[BigInt]): BigInt = {",
    "    require(xs.forall(_ > 0))",
    "    /* 𝔸 */ if (xs.isEmpty) BigInt(0) else xs.head + total(xs.tail)",
    "  }.ensuring(sum => sum > 0)",
    "}",
  }
  vim.api.nvim_buf_set_lines(0, 0, -1, false, lines)
  await("invalid")
  local diagnostic = vim.diagnostic.get(0)[1]
  assert(lines[diagnostic.lnum + 1]:sub(diagnostic.col + 1, diagnostic.end_col) == "BigInt(0)", vim.inspect(diagnostic))
  has(diagnostic.message, "`sum > 0` is false")
  has(diagnostic.message, "xs = Nil()")
  has(ask("textDocument/hover", 2, 7).contents.value, "**invalid**")

  vim.api.nvim_buf_set_lines(0, 5, 6, false, { "  }.ensuring(sum => sum >= 0)" })
  await("valid")
  assert(#vim.diagnostic.get(0) == 0)
  local hover = ask("textDocument/hover", 4, 56).contents.value
  has(hover, "def Sums.total(xs: List[BigInt]): BigInt")
  has(hover, "require(xs.forall(_ > 0))")
  has(hover, "decreases(xs)  // inferred")
  has(hover, "ensuring(sum => sum >= 0)")
  has(hover, "**valid**")
  has(ask("textDocument/hover", 3, 12).contents.value, "xs: List[BigInt]")

  assert(vim.deep_equal(ask("textDocument/definition", 4, 56).range.start, { line = 2, character = 6 }))
  local library = ask("textDocument/definition", 4, 48)
  has(vim.fn.readfile(vim.uri_to_fname(library.uri))[library.range.start.line + 1], "def head")

  vim.lsp.util.apply_workspace_edit(ask("textDocument/codeAction", 2, 7)[1].edit, "utf-16")
  await("valid")
  local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), "\n")
  has(text, "import stainless.lang.decreases\n")
  has(text, "    require(xs.forall(_ > 0))\n    decreases(xs)\n")

  vim.api.nvim_buf_set_lines(0, 0, 0, false, { "import stainless." })
  await("rejected")
  has(ask("textDocument/hover", 4, 7).contents.value, "Not verified since the last edit")
  assert(vim.fn.getfsize("a b/Größe.scala") == 0, "all this was unsaved")
end

local passed, problem = xpcall(session, debug.traceback)
io.stdout:write(passed and "passed\n" or problem .. "\n")
vim.cmd(passed and "qall!" or "cquit!")
