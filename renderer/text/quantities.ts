export * from '../../core/text/quantity-text';
