// Not a module, so that it runs before the first paint and a dark room gets no white flash.
document.documentElement.dataset.theme = document.cookie.match(/tocsin_theme=(\w+)/)?.[1] ?? "";

document.addEventListener("click", ({ target }) => {
  const { theme, language } = target.closest("button")?.dataset ?? {};
  const remember = (name, value) => (document.cookie = `tocsin_${name}=${value}; path=/; max-age=31536000; samesite=lax`);
  if (theme !== undefined) remember("theme", (document.documentElement.dataset.theme = theme));
  if (language) {
    remember("language", language);
    location.reload();
  }
});
