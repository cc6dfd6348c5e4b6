/** These sequences would upset the HTML parser. They occur only in strings and patterns, where the escape means the same. */
export const safeInScriptTag = (code) => code.replace(/<(?=\/?script|!--)/gi, "\\x3c");
