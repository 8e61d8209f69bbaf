%option noyywrap
%x COMMENT
DIGIT  [0-9]
%%
{DIGIT}+("."{DIGIT}+)?  { yylval = atof(yytext); return NUMBER; }
let                     return LET;
[a-z]+                  return NAME;
"="                     return '=';
"+"                     return '+';
"*"                     return '*';
"("                     return '(';
")"                     return ')';
[ \t\r\n]+              ;
"/*"                    BEGIN(COMMENT);
<COMMENT>"*/"           BEGIN(INITIAL);
<COMMENT>.|\n           ;
%%
