/* Prints the tokens that Lua's own lexer finds in each chunk of its input, a line to a chunk.
   A chunk is its length in decimal, a colon, and its bytes. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lauxlib.h"
#include "ldo.h"
#include "llex.h"
#include "lstate.h"
#include "lstring.h"
#include "ltable.h"
#include "lzio.h"

static char *chunk;
static size_t length;

static const char *supply(lua_State *L, void *unused, size_t *size) {
  *size = length;
  length = 0;
  return *size ? chunk : NULL;
}

static int list(lua_State *L) {
  static Mbuffer buffer;
  LexState lexer;
  ZIO input;
  lua_newtable(L);
  lexer.h = (Table *)lua_topointer(L, -1);
  lexer.buff = &buffer;
  luaZ_init(L, &input, supply, NULL);
  luaX_setinput(L, &lexer, &input, luaS_new(L, "chunk"), zgetc(&input));
  for (luaX_next(&lexer); lexer.t.token != TK_EOS; luaX_next(&lexer)) {
    SemInfo value = lexer.t.seminfo;
    if (lexer.t.token == TK_INT) {
      printf("i%lld ", value.i);
    } else if (lexer.t.token == TK_FLT) {
      memcpy(&value.i, &lexer.t.seminfo.r, sizeof value.i);
      printf("f%llx ", value.i);
    } else if (lexer.t.token == TK_STRING) {
      putchar('s');
      for (size_t at = 0; at < tsslen(value.ts); at++) printf("%02x", (unsigned char)getstr(value.ts)[at]);
      putchar(' ');
    } else if (lexer.t.token == TK_NAME) {
      printf("n%s ", getstr(value.ts));
    } else if (lexer.t.token < FIRST_RESERVED && !strchr("-+*/%^#&~|<>=(){}[];:,.", lexer.t.token)) {
      luaL_error(L, "a symbol that only the parser would refuse");
    } else {
      printf("%s ", luaX_token2str(&lexer, lexer.t.token));
      lua_pop(L, 1);
    }
  }
  return 0;
}

int main(int count, char **arguments) {
  FILE *file = fopen(arguments[1], "rb");
  lua_State *L = luaL_newstate();
  while (fscanf(file, "%zu:", &length) == 1) {
    chunk = realloc(chunk, length + 1);
    length = fread(chunk, 1, length, file);
    lua_pushcfunction(L, list);
    puts(lua_pcall(L, 0, 0, 0) == LUA_OK ? "" : "!");
    lua_settop(L, 0);
  }
}
