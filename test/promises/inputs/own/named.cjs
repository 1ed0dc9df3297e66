module.exports = {
  parse(text) {
    const [time, user] = text.split('|');
    return user ? { time: Date.parse(time), message: text, known: user === 'ann' } : null;
  },
  continues: (line) => line.startsWith(' '),
};
