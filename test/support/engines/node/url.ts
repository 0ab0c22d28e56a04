export default { fileURLToPath: (url) => decodeURIComponent(new URL(url).pathname) }
