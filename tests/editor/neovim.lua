-- Drives `lemmaton lsp` through Neovim's own client:
--   LEMMATON=target/debug/lemmaton nvim --headless --clean -c 'luafile tests/editor/neovim.lua'

local program = vim.fn.fnamemodify(vim.env.LEMMATON, ":p")
local folder = vim.fn.tempname()
local PATIENCE = 30000

local FILES = {
  ["lemmaton.toml"] = { 'sources = ["root.lexc", "stems ø.lexc", "rules.twolc"]' },
  ["root.lexc"] = {
    "Multichar_Symbols +N +Pl %{A%}",
    "LEXICON Root",
    "Nøvn ;",
    "LEXICON Ending",
    "+N:0 # ;",
    "+N+Pl:l%{A%}r # ;",
  },
  ["stems ø.lexc"] = { "LEXICON Nøvn", "ev Ending ;", "𐐨ðá Ending ;" },
  ["rules.twolc"] = { "Alphabet a e l r v ð á 𐐨 %{A%}:a %{A%}:e ;", "Rules", '"Harmony"', "%{A%}:e <=> e v l _ ;" },
  ["alone/a.xfst"] = { "define Stem {dóg} | {cat} ;", "define Rule t -> d || _ .#. ;", "regex Stem .o. Rule ;" },
  ["alone/a.gram"] = { 'Word -> "é" Number ;', "Number -> +Sg:ε | +Pl:s ;" },
  ["alone/a.lexd"] = { "PATTERNS", "Stem Number", "LEXICON Stem", "cat", "LEXICON Number", "<pl>:s" },
}

local function expect(what, found, wanted)
  assert(vim.deep_equal(found, wanted), ("%s: %s, not %s"):format(what, vim.inspect(found), vim.inspect(wanted)))
end

local client

local function open(name)
  vim.cmd("hide edit " .. vim.fn.fnameescape(folder .. "/" .. name))
  vim.lsp.buf_attach_client(0, client)
end

-- Asks with the cursor on the first byte of `text` in that line.
local function ask(method, line, text)
  vim.api.nvim_win_set_cursor(0, { line, vim.fn.getline(line):find(text, 1, true) - 1 })
  local parameters = vim.lsp.util.make_position_params(0, "utf-16")
  parameters.context = { includeDeclaration = false, triggerKind = 1 }
  return assert(vim.lsp.buf_request_sync(0, method, parameters, PATIENCE))[client].result
end

local function places(locations)
  local found = vim.tbl_map(function(item)
    return ("%s:%d:%d"):format(vim.fn.fnamemodify(item.filename, ":t"), item.lnum, item.col)
  end, vim.lsp.util.locations_to_items(locations, "utf-16"))
  table.sort(found)
  return found
end

local function each(key, items)
  return vim.tbl_map(function(item) return item[key] end, items.items or items)
end

local function expect_hover(line, text, wanted)
  local shown = ask("textDocument/hover", line, text).contents.value
  assert(shown:find(wanted, 1, true), ("hover on %s: %s"):format(text, shown))
end

local function wait_for_diagnostics(count)
  local has_them = vim.wait(PATIENCE, function() return #vim.diagnostic.get(0) == count end, 10)
  assert(has_them, "diagnostics: " .. vim.inspect(vim.diagnostic.get(0)))
  return vim.diagnostic.get(0)
end

local function navigates_across_files()
  open("stems ø.lexc")
  expect("definition", places(ask("textDocument/definition", 3, "Ending")), { "root.lexc:4:9" })
  assert(vim.tbl_contains(each("label", ask("textDocument/completion", 3, "nding")), "Ending"))
  expect_hover(2, "ev", "evler")
  open("root.lexc")
  expect("references", places(ask("textDocument/references", 4, "Ending")), { "stems ø.lexc:2:4", "stems ø.lexc:3:10" })
  expect("a tag", places(ask("textDocument/definition", 6, "+Pl")), { "root.lexc:1:22" })
  expect("outline", each("name", ask("textDocument/documentSymbol", 1, "M")), { "Root", "Ending" })
  expect("colours", vim.list_slice(ask("textDocument/semanticTokens/full", 1, "M").data, 1, 3), { 0, 0, 17 })
  open("rules.twolc")
  expect_hover(3, "Harmony", "evler")
end

local function underlines_unsaved_text()
  open("stems ø.lexc")
  vim.api.nvim_buf_set_text(0, 2, 9, 2, 15, { "Endnig" })
  local found = wait_for_diagnostics(1)[1]
  expect("place in bytes", { found.lnum, found.col, found.end_col }, { 2, 9, 15 })
  vim.api.nvim_buf_set_text(0, 2, 9, 2, 15, { "Ending" })
  wait_for_diagnostics(0)
end

local function knows_each_language()
  open("alone/a.xfst")
  expect("xfst", places(ask("textDocument/definition", 3, "Rule")), { "a.xfst:2:8" })
  expect_hover(2, "Rule", "cad")
  vim.api.nvim_buf_set_lines(0, 2, 3, true, { "regex [ Stem ;" })
  expect("severity", wait_for_diagnostics(1)[1].severity, vim.diagnostic.severity.ERROR)
  open("alone/a.gram")
  expect("gram", places(ask("textDocument/definition", 1, "Number")), { "a.gram:2:1" })
  open("alone/a.lexd")
  expect("lexd", places(ask("textDocument/definition", 2, "Number")), { "a.lexd:5:9" })
end

local succeeded, failure = pcall(function()
  vim.fn.mkdir(folder .. "/alone", "p")
  for name, lines in pairs(FILES) do
    vim.fn.writefile(lines, folder .. "/" .. name)
  end
  client = vim.lsp.start_client({ cmd = { program, "lsp" }, root_dir = folder })
  assert(vim.wait(PATIENCE, function() return (vim.lsp.get_client_by_id(client) or {}).initialized end, 10))
  navigates_across_files()
  underlines_unsaved_text()
  knows_each_language()
end)
io.stderr:write(succeeded and "the language server works in Neovim\n" or ("\n" .. tostring(failure) .. "\n"))
vim.cmd(succeeded and "qall!" or "cquit")
