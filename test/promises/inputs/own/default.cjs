module.exports = (line) => (line.includes('|') ? { user: line.split('|')[1], width: line.length } : null);
