export default {
  build: {
    outDir: 'vite',
    rolldownOptions: { output: { entryFileNames: 'page.js', assetFileNames: 'page.css' } },
  },
}
