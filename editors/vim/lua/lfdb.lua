-- Connects Neovim 0.7 or later to `lfdb lsp`.
local M = {}

local KEYS = {K = 'hover', gd = 'definition', gr = 'references', gR = 'rename', ga = 'code_action'}

local function refresh_lenses()
  vim.lsp.codelens.refresh()
end

local function equip(buffer, group, options)
  vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
  if options.keys ~= false then
    for key, action in pairs(KEYS) do
      vim.keymap.set('n', key, function() vim.lsp.buf[action]() end, {buffer = buffer})
    end
    vim.keymap.set('n', 'gl', vim.lsp.codelens.run, {buffer = buffer})
  end
  vim.api.nvim_clear_autocmds({group = group, buffer = buffer})
  vim.api.nvim_create_autocmd({'CursorHold', 'InsertLeave', 'BufWritePost'},
                              {group = group, buffer = buffer, callback = refresh_lenses})
end

-- `options` may have `path`, `allow_programs` and `keys`.
function M.setup(options)
  options = options or {}
  local group = vim.api.nvim_create_augroup('lfdb', {})
  local client
  vim.api.nvim_create_autocmd('FileType', {
    group = group,
    pattern = {'twelf', 'lfsc', 'eunoia'},
    callback = function(event)
      local path = options.path or 'lfdb'
      if vim.fn.executable(path) == 0 then
        return vim.notify('Files are not checked, because there is no program ' .. path, vim.log.levels.WARN)
      end
      client = client or vim.lsp.start_client({
        name = 'lfdb',
        cmd = {path, 'lsp'},
        root_dir = vim.fn.getcwd(),
        init_options = {allowPrograms = options.allow_programs or false},
        flags = {debounce_text_changes = 20},
        on_attach = function(_, buffer) equip(buffer, group, options) end,
        on_exit = function() client = nil end,
      })
      if client then vim.lsp.buf_attach_client(event.buf, client) end
    end,
  })
end

return M
